function assertRefused(call, kind, words)
    % The call raises zernex:KIND, with a message that matches WORDS.
    try
        call();
    catch failure
        explained = ~isempty(regexp(failure.message, words, 'once'));
        assert(strcmp(failure.identifier, ['zernex:', kind]) && explained, ...
               '%s raised %s: %s', func2str(call), failure.identifier, failure.message);
        return
    end
    error('%s was accepted', func2str(call));
end
