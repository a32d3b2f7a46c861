function value = asChars(value)
    % The C MEX API cannot read MATLAB's "strings".
    if isstring(value) && isscalar(value)
        value = char(value);
    end
end
