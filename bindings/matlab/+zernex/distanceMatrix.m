function distances = distanceMatrix(results, varargin)
    % DISTANCEMATRIX Distances between every pair of results.
    %   DISTANCES = zernex.distanceMatrix(RESULTS) is N-by-N for N results. It takes
    %   the options of zernex.distance, and 'Threads', 'MemoryLimit' and 'Progress'
    %   as zernex.moments does.
    %
    %   See also zernex.distance.
    narginchk(1, Inf);
    options = zernex_internal.parseOptions(varargin, {}, 'Feature', 'invariant', 'Order', {});
    order = zernex_internal.chosenOrder(options, results);
    distances = zernex_internal.withPlan('distanceMatrix', order, options, results, ...
                                         options.Feature);
end
