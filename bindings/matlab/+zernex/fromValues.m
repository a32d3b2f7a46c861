function result = fromValues(values, order)
    % FROMVALUES Make a result from your own complex coefficients.
    %   RESULT = zernex.fromValues(VALUES, ORDER) takes a row per (n, m), as
    %   zernex.indices lists them, and a column per channel. RESULT is on the unit
    %   disk; set its fields disk and frame to place it elsewhere.
    %
    %   See also zernex.indices, zernex.reconstruct.
    narginchk(2, 2);
    result = zernex_internal.zernex_mex('fromValues', values, order);
end
