function build_zernex(destination, varargin)
    % BUILD_ZERNEX Build the zernex package, in MATLAB or Octave.
    %   Run "cargo build --release" in the checkout first.
    %
    %   BUILD_ZERNEX writes it into target/build/matlab or target/build/octave.
    %   The library is linked in, so the folder can be copied anywhere.
    %
    %   BUILD_ZERNEX(DESTINATION, FLAG, ...) writes it into DESTINATION, and passes
    %   the flags to mex.
    here = fileparts(mfilename('fullpath'));
    root = fileparts(fileparts(here));
    isOctave = exist('OCTAVE_VERSION', 'builtin') ~= 0;
    if nargin < 1 && isOctave
        destination = fullfile(root, 'target', 'build', 'octave');
    elseif nargin < 1
        destination = fullfile(root, 'target', 'build', 'matlab');
    end
    if isfile(fullfile(destination, 'build_zernex.m'))
        error('zernex:build', 'the destination cannot be the source folder');
    end
    libraries = [{staticLibrary(root, isOctave)}, systemLibraries(isOctave)];
    flags = [{['-I', fullfile(root, 'include')]}, varargin];

    work = tempname();
    mkdir(work);
    cleanup = onCleanup(@() removeFolder(work));
    gateway = ['zernex_mex.', mexext()];
    % C and C++ are compiled apart, and the C++ file last so that its linker is chosen.
    sources = filesIn(fullfile(here, 'gateway'), '*.c');
    guard = fullfile(here, 'gateway', 'guard.cpp');
    if isOctave
        % No -R2018a: before 8.4, interleaved complex arrays get half the storage they need.
        for k = 1:numel(sources)
            mex('-c', '-o', fullfile(work, sprintf('%d.o', k)), flags{:}, sources{k});
        end
        objects = filesIn(work, '*.o');
        mex('-o', fullfile(work, gateway), flags{:}, guard, objects{:}, libraries{:});
    else
        flags = [{'-R2018a', '-outdir', work}, flags];
        if ispc()
            % Microsoft's compiler otherwise assumes that C functions never throw.
            flags{end + 1} = 'COMPFLAGS=$COMPFLAGS /EHc-';
        end
        mex('-c', flags{:}, sources{:});
        objects = [filesIn(work, '*.o'), filesIn(work, '*.obj')];
        mex('-output', 'zernex_mex', flags{:}, guard, objects{:}, libraries{:});
    end

    for package = {'+zernex', '+zernex_internal'}
        target = fullfile(destination, package{1});
        % This also spares a session that has the old gateway loaded from having it overwritten.
        if isfolder(target)
            removeFolder(target);
        end
        mkdir(target);
        copyfile(fullfile(here, package{1}, '*.m'), target);
    end
    copyfile(fullfile(work, gateway), fullfile(destination, '+zernex_internal'));
    if isOctave
        writeOctaveFront(destination);
    end
    fprintf('Built. To use it: addpath(''%s'')\n', destination);
end

function library = staticLibrary(root, isOctave)
    name = 'libzernex.a';
    if ispc() && ~isOctave
        name = 'zernex.lib';
    end
    library = fullfile(root, 'target', 'release', name);
    if ~isfile(library)
        error('zernex:build', '%s is missing: run "cargo build --release" first', library);
    end
end

function libraries = systemLibraries(isOctave)
    % What Rust's standard library needs.
    if ispc()
        libraries = {'-lbcrypt', '-ladvapi32', '-lntdll', '-luserenv', '-lws2_32', '-ldbghelp'};
    elseif ismac()
        libraries = {};
    elseif isOctave
        % MATLAB exports only the entry point by itself.
        libraries = {'-lpthread', '-ldl', '-lm', '-Wl,--exclude-libs,ALL,--gc-sections'};
    else
        libraries = {'-lpthread', '-ldl', '-lm'};
    end
end

function paths = filesIn(folder, pattern)
    listing = dir(fullfile(folder, pattern));
    paths = cellfun(@(name) fullfile(folder, name), {listing.name}, 'UniformOutput', false);
end

function writeOctaveFront(destination)
    % Octave 7 cannot index what a package's function returns, as in zernex.moments(...).values,
    % but it can for a static method. It finds this class first, and feval finds the package.
    [~, names] = cellfun(@fileparts, filesIn(fullfile(destination, '+zernex'), '*.m'), ...
                         'UniformOutput', false);
    file = fopen(fullfile(destination, 'zernex.m'), 'w');
    closing = onCleanup(@() fclose(file));
    fprintf(file, 'classdef zernex\n%s\n    methods (Static)\n', ...
            fileread(fullfile(destination, '+zernex', 'Contents.m')));
    for name = setdiff(names, 'Contents')
        fprintf(file, ['        function varargout = %s(varargin)\n', ...
                       '            [varargout{1:nargout}] = ', ...
                       'feval(''zernex.%s'', varargin{:});\n', ...
                       '        end\n'], name{1}, name{1});
    end
    fprintf(file, '    end\nend\n');
end

function removeFolder(folder)
    if exist('OCTAVE_VERSION', 'builtin')
        confirm_recursive_rmdir(false, 'local');
    end
    rmdir(folder, 's');
end
