function order = chosenOrder(options, varargin)
    % The option Order or, without it, the lowest order of the results.
    order = options.Order;
    if ~zernex_internal.isOmitted(order)
        return
    end
    orders = {};
    for k = 1:numel(varargin)
        if ~isstruct(varargin{k}) || ~isfield(varargin{k}, 'order')
            zernex_internal.refuse('a result must come from a function such as zernex.moments');
        end
        orders = [orders, {varargin{k}.order}]; %#ok<AGROW>
    end
    if ~all(cellfun(@(given) isnumeric(given) && isscalar(given), orders))
        zernex_internal.refuse('a result''s order must be a number');
    end
    if isempty(orders)
        order = 0;
    else
        order = min([orders{:}]);
    end
end
