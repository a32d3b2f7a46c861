function release()
    % RELEASE Free the tables and threads that are kept between calls.
    %   zernex.release() frees the plans of the last four orders used. The next
    %   call makes its plan again. Results and shapes are not affected.
    [~] = zernex_internal.zernex_mex('release');
end
