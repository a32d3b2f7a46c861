function image = picture(varargin)
    % Whole numbers from 0 to 100 with no symmetry, in an array of the given size.
    image = reshape(mod((1:prod([varargin{:}])).^2 * 7 + 3, 101), varargin{:});
end
