function printed = inNewOctave(code)
    % What CODE prints in a process of its own, which has a minute to end without crashing.
    if ~exist('OCTAVE_VERSION', 'builtin') || ~isunix() || ismac()
        error('tests:skip', 'needs Octave on Linux');
    end
    package = fileparts(which('zernex'));
    octave = fullfile(OCTAVE_HOME(), 'bin', 'octave-cli');
    [status, printed] = system(sprintf('timeout -s KILL 60 "%s" -fqH --path "%s" --eval "%s"', ...
                                       octave, package, code));
    assert(status <= 1, 'Octave ended with status %d', status);
    printed = strtrim(printed);
end
