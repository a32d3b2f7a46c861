// The gateway's only C++, because C cannot catch an exception.
#include "guard.h"

#include <exception>

static std::exception_ptr held;

bool run_guarded(void (*function)(void *), void *argument) {
    try {
        function(argument);
        return true;
    } catch (...) {
        held = std::current_exception();
        return false;
    }
}

void throw_held_exception(void) {
    if (held) {
        std::exception_ptr exception = held;
        held = nullptr;
        std::rethrow_exception(exception);
    }
}
