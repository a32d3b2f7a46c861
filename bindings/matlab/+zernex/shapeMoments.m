function results = shapeMoments(shapes, order, varargin)
    % SHAPEMOMENTS Exact Zernike moments of polygons and other shapes.
    %   RESULT = zernex.shapeMoments(SHAPE, ORDER) takes a shape struct, or anything
    %   that zernex.polygon takes, such as rows of [x y] with NaN between rings.
    %   An array or cell array of shapes gives a struct array of results.
    %
    %   The default disk is on the centroid, through the farthest vertex. The
    %   options and the result are those of zernex.moments, but for 'pixelCenter'.
    %
    %   See also zernex.polygon, zernex.mesh, zernex.edges, zernex.outline.
    narginchk(2, Inf);
    options = zernex_internal.momentOptions(varargin);
    results = zernex_internal.withPlan('shapeMoments', order, options, ...
                                       zernex_internal.asShapes(shapes));
end
