function row = index(n, m)
    % INDEX The row of a result's values that holds a moment.
    %   ROW = zernex.index(N, M) counts from 1, and needs M >= 0.
    %
    %   See also zernex.indices, zernex.coefficient.
    narginchk(2, 2);
    row = zernex_internal.zernex_mex('index', n, m);
end
