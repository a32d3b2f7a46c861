function [n, m] = indices(order)
    % INDICES The n and m of each row of a result's values.
    %   [N, M] = zernex.indices(ORDER) gives two columns. N ascends, then M >= 0.
    %
    %   See also zernex.index.
    narginchk(1, 1);
    pairs = zernex_internal.zernex_mex('indices', order);
    n = pairs(:, 1);
    m = pairs(:, 2);
end
