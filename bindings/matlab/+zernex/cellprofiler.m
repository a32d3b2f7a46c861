function tables = cellprofiler(labels, varargin)
    % CELLPROFILER CellProfiler's Zernike features of every object in a label image.
    %   TABLES = zernex.cellprofiler(LABELS) is a struct whose fields label and shape
    %   have a row per non-zero label.
    %
    %   TABLES = zernex.cellprofiler(LABELS, 'Intensity', IMAGE) fills the fields
    %   magnitude and phase instead of shape.
    %
    %   'Order' is the highest n, by default 9. It also takes 'Threads',
    %   'MemoryLimit' and 'Progress' as zernex.moments does.
    %
    %   See also zernex.labelMoments, zernex.mahotas.
    narginchk(1, Inf);
    options = zernex_internal.parseOptions(varargin, {}, 'Order', 9, 'Intensity', {});
    tables = zernex_internal.withPlan('cellprofiler', options.Order, options, labels, ...
                                      options.Intensity);
end
