function values = radial(n, m, radii, varargin)
    % RADIAL The radial polynomial, or one of its integrals.
    %   VALUES = zernex.radial(N, M, RADII) gives R(N, M) at RADII from 0 to 1, in an
    %   array of the same size.
    %
    %   zernex.radial(..., 'Function', F) gives 'R' (default), 'S' or 'Q'.
    %
    %   See also zernex.basis.
    narginchk(3, Inf);
    options = zernex_internal.parseOptions(varargin, [], 'Function', 'R');
    values = zernex_internal.zernex_mex('radial', options.Function, n, m, radii);
    values = reshape(values, size(radii));
end
