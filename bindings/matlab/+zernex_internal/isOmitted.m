function omitted = isOmitted(value)
    % Whether an option still has the default that parseOptions gave it.
    omitted = iscell(value) && isempty(value);
end
