function values = basis(n, m, points)
    % BASIS The orthonormal basis function V.
    %   VALUES = zernex.basis(N, M, POINTS) gives V(N, M) at each row of [x y]. The
    %   points are in the unit disk's coordinates, and V is 0 outside it.
    %
    %   See also zernex.radial.
    narginchk(3, 3);
    values = zernex_internal.zernex_mex('basis', n, m, points);
end
