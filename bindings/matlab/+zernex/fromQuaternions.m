function result = fromQuaternions(quaternions, order)
    % FROMQUATERNIONS Make a three-channel result from quaternion moments.
    %   RESULT = zernex.fromQuaternions(QUATERNIONS, ORDER) takes the rows that
    %   zernex.quaternions gives. RESULT is on the unit disk; set its fields disk
    %   and frame to place it elsewhere.
    %
    %   See also zernex.quaternions, zernex.reconstruct.
    narginchk(2, 2);
    result = zernex_internal.zernex_mex('fromQuaternions', quaternions, order);
end
