function [n, m] = quaternionIndices(order)
    % QUATERNIONINDICES The n and m of each quaternion moment.
    %   [N, M] = zernex.quaternionIndices(ORDER) gives two columns. N ascends, and M
    %   runs from -N to N in steps of 2.
    %
    %   See also zernex.quaternions.
    narginchk(1, 1);
    pairs = zernex_internal.zernex_mex('quaternionIndices', order);
    n = pairs(:, 1);
    m = pairs(:, 2);
end
