/* Handles SIGBUS for mapped files, so that one which is cut short does not kill the interpreter.
 * These need the GIL. */
#ifndef PYTHON_BUS_ERRORS_H
#define PYTHON_BUS_ERRORS_H

#include "native.h"

hf_bus_guard *take_bus_guard(void);

/* Accepts null. It must watch nothing any more. */
void give_back_bus_guard(hf_bus_guard *guard);

/* Call this before using a mapping. The program may have installed a handler of its own since the
 * last time, as faulthandler does. Signals that have another cause are passed on to that. */
void handle_bus_errors(void);

#endif
