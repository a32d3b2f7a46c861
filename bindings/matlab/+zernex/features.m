function rows = features(results, feature)
    % FEATURES Real features of results, with a row per result.
    %   ROWS = zernex.features(RESULTS, FEATURE) gives one of:
    %     'magnitude'            |Z(n,m)|
    %     'phase'                the angle of Z(n,m), in radians
    %     'invariant'            |Z(n,m)| / |Z(0,0)|, the default
    %     'quaternionInvariant'  the same for the quaternion moments
    %   Columns follow zernex.indices, channel after channel. For the last they
    %   follow zernex.quaternionIndices.
    %
    %   See also zernex.distance, zernex.labelMoments.
    narginchk(1, 2);
    if nargin < 2
        feature = 'invariant';
    end
    rows = zernex_internal.zernex_mex('features', results, zernex_internal.asChars(feature));
end
