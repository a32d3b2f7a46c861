function shape = edges(segments, weights)
    % EDGES Make a shape from weighted edges.
    %   SHAPE = zernex.edges(SEGMENTS) takes a row of [x0 y0 x1 y1] per edge. The
    %   edges must close. A loop with sum(x0.*y1 - x1.*y0) > 0 has density 1 inside.
    %
    %   SHAPE = zernex.edges(SEGMENTS, WEIGHTS) gives each edge the step in density
    %   across it.
    %
    %   SHAPE has the fields edges and weights: what is left once shared edges cancel.
    %
    %   See also zernex.shapeMoments, zernex.polygon.
    narginchk(1, 2);
    if nargin < 2
        weights = {};
    end
    given = struct('edges', {segments}, 'weights', {weights});
    shape = zernex_internal.zernex_mex('combine', given);
end
