function options = momentOptions(pairs, varargin)
    % The options of every function that computes moments, and any of its own.
    options = zernex_internal.parseOptions(pairs, {'Disk', 'Radius', 'Method', 'Tolerance'}, ...
                                           varargin{:});
end
