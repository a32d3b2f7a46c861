function shapes = asShapes(given)
    % A struct array of shapes, from shapes, polygons, or a cell array of either.
    if iscell(given)
        parts = cellfun(@zernex_internal.asShapes, given(:), 'UniformOutput', false);
        shapes = vertcat(struct('edges', cell(0, 1), 'weights', cell(0, 1)), parts{:});
    elseif isa(given, 'polyshape') && ~isscalar(given)
        shapes = zernex_internal.asShapes(num2cell(given));
    elseif ~isstruct(given)
        shapes = zernex.polygon(given);
    elseif all(isfield(given, {'edges', 'weights'}))
        shapes = struct('edges', {given.edges}', 'weights', {given.weights}');
    else
        zernex_internal.refuse('a shape must have the fields ''edges'' and ''weights''');
    end
end
