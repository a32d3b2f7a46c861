function output = withPlan(command, order, options, varargin)
    % Run a gateway command that takes a plan. Arrays go as arguments of their own,
    % since Octave copies whatever a MEX file reads from a struct or a cell.
    progress = options.Progress;
    if ~isa(progress, 'function_handle') && ~zernex_internal.isOmitted(progress)
        zernex_internal.refuse('Progress must be a function handle, not %s', class(progress));
    end
    output = zernex_internal.zernex_mex(command, order, options.Disk, options.Radius, ...
                                        options.Method, options.Tolerance, options.Sampling, ...
                                        options.Threads, options.MemoryLimit, ...
                                        @(fraction) report(progress, fraction), varargin{:});
end

function caught = report(progress, fraction)
    % This runs even with no Progress function, to let the host notice Ctrl-C.
    caught = [];
    if ~iscell(progress)
        try
            progress(fraction);
        catch failure
            caught = failure;
        end
    end
end
