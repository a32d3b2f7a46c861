function refuse(varargin)
    % Raise the error for a bad argument, from a format and its values.
    error('zernex:invalidArgument', varargin{:});
end
