function image = reconstruct(result, imageSize, varargin)
    % RECONSTRUCT Draw the picture that a result describes.
    %   IMAGE = zernex.reconstruct(RESULT, IMAGESIZE) shows what the source showed,
    %   in IMAGESIZE = [rows columns] pixels, with a page per channel. Pixels
    %   outside the disk are 0.
    %
    %   IMAGE = zernex.reconstruct(..., NAME, VALUE) takes these options:
    %     'Order'     the highest n to sum; by default the result's
    %     'Class'     'double' (default), 'single', or an integer class, to which
    %                 values are rounded and clamped
    %     'Sampling'  'center' (default), or 'average' for exact pixel averages
    %     'Disk'      [x y radius] of the disk in IMAGE
    %   It also takes 'Threads', 'MemoryLimit' and 'Progress' as zernex.moments does.
    %
    %   See also zernex.reconstructPoints, zernex.reconstructionError.
    narginchk(2, Inf);
    options = zernex_internal.parseOptions(varargin, {'Sampling', 'Disk'}, 'Order', {}, ...
                                           'Class', 'double');
    order = zernex_internal.chosenOrder(options, result);
    image = zernex_internal.withPlan('reconstruct', order, options, result, imageSize, ...
                                     options.Class);
end
