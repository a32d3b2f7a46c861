function run_tests(samples)
    % Run every local function of the test_*.m files, the examples, and the scripts in SAMPLES.
    here = fileparts(mfilename('fullpath'));
    tests = {};
    for file = dir(fullfile(here, 'test_*.m'))'
        tests = [tests; feval(file.name(1:end - 2))]; %#ok<AGROW>
    end
    names = cellfun(@func2str, tests, 'UniformOutput', false);
    for script = [dir(fullfile(here, '..', 'examples', '*.m')); dir(fullfile(samples, '*.m'))]'
        tests{end + 1} = @() runQuietly(fullfile(script.folder, script.name)); %#ok<AGROW>
        names{end + 1} = script.name; %#ok<AGROW>
    end

    failed = 0;
    skipped = 0;
    for k = 1:numel(tests)
        try
            tests{k}();
        catch failure
            if strcmp(failure.identifier, 'tests:skip')
                skipped = skipped + 1;
                continue
            end
            failed = failed + 1;
            fprintf('FAILED %s: %s\n', names{k}, failure.message);
            for frame = failure.stack(1:min(end, 4))'
                fprintf('    %s, line %d\n', frame.name, frame.line);
            end
        end
    end
    fprintf('%d passed, %d failed, %d skipped\n', numel(tests) - failed - skipped, failed, skipped);
    assert(failed == 0, 'tests failed');
end

function runQuietly(script) %#ok<INUSD>
    evalc('run(script)');
end
