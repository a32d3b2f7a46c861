function parts = quaternions(result, varargin)
    % QUATERNIONS Right-sided quaternion moments of a three-channel result.
    %   PARTS = zernex.quaternions(RESULT) has a row of [real i j k] for each (n, m)
    %   that zernex.quaternionIndices lists.
    %
    %   PARTS = zernex.quaternions(RESULT, N, M) gives one row. M may be negative.
    %
    %   See also zernex.quaternionIndices, zernex.fromQuaternions.
    narginchk(1, 3);
    if nargin == 1
        parts = zernex_internal.zernex_mex('quaternions', result);
    else
        parts = zernex_internal.zernex_mex('quaternion', result, varargin{:});
    end
end
