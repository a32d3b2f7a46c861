function [angle, distance] = align(result, target, varargin)
    % ALIGN The rotation that brings one result nearest to another.
    %   [ANGLE, DISTANCE] = zernex.align(RESULT, TARGET) finds the ANGLE for which
    %   zernex.rotate(RESULT, ANGLE) is nearest to TARGET, and the L2 DISTANCE left.
    %
    %   zernex.align(..., 'Order', N) compares moments up to N, rather than all
    %   that both have.
    %
    %   See also zernex.rotate, zernex.distance.
    narginchk(2, Inf);
    options = zernex_internal.parseOptions(varargin, [], 'Order', {});
    order = zernex_internal.chosenOrder(options, result, target);
    found = zernex_internal.zernex_mex('align', result, target, order);
    angle = found(1);
    distance = found(2);
end
