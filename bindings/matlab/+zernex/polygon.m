function shape = polygon(vertices, varargin)
    % POLYGON Make a shape from a polygon, which may have holes and several parts.
    %   SHAPE = zernex.polygon(XY) takes rows of [x y], with a row of NaN between
    %   rings, or a polyshape. A ring may be wound either way, closed or not. It is
    %   a hole if it lies inside an odd number of the others. Where rings overlap
    %   in part, their densities add.
    %
    %   SHAPE = zernex.polygon(..., NAME, VALUE) takes these options:
    %     'Holes'    true or false for each ring, in place of the rule above
    %     'Density'  the value inside, for all rings or for each; default 1
    %
    %   SHAPE is a struct of edges and weights, as zernex.edges takes them.
    %
    %   See also zernex.shapeMoments, zernex.combine.
    narginchk(1, Inf);
    options = zernex_internal.parseOptions(varargin, [], 'Holes', {}, 'Density', 1);
    if isa(vertices, 'polyshape') && isscalar(vertices)
        if zernex_internal.isOmitted(options.Holes)
            options.Holes = ishole(vertices);
        end
        vertices = vertices.Vertices;
    end
    rings = splitAtNaN(vertices);
    if zernex_internal.isOmitted(options.Holes)
        options.Holes = zernex_internal.nestedRings(rings);
    end
    if isnumeric(options.Density) && isscalar(options.Density)
        options.Density = repmat(options.Density, size(rings));
    end
    shape = zernex_internal.zernex_mex('polygon', rings, options.Holes, options.Density);
end

function rings = splitAtNaN(xy)
    if ~isnumeric(xy) || ~isreal(xy) || issparse(xy) || ~ismatrix(xy) || size(xy, 2) ~= 2
        zernex_internal.refuse('a polygon must be a full, real matrix, a row of [x y] per vertex');
    end
    gap = all(isnan(xy), 2);
    broken = find(~gap & ~all(isfinite(xy), 2), 1);
    if ~isempty(broken)
        error('zernex:notFinite', ...
              'row %d of the polygon is neither a finite vertex nor [NaN NaN]', broken);
    end
    steps = diff([0; ~gap; 0]);
    rings = mat2cell(double(xy(~gap, :)), find(steps < 0) - find(steps > 0), 2);
end
