function rotated = rotate(result, angle)
    % ROTATE The moments of a picture turned about the centre of its disk.
    %   ROTATED = zernex.rotate(RESULT, ANGLE) turns it by ANGLE radians from +x
    %   toward +y. That is clockwise as imshow draws it, the opposite of imrotate.
    %
    %   See also zernex.align.
    narginchk(2, 2);
    rotated = zernex_internal.zernex_mex('rotate', result, angle);
    if isfield(result, 'label')
        rotated.label = result.label;
    end
end
