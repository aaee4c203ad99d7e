#include "bus_errors.h"

#include <signal.h>
#include <stdatomic.h>

/* The handler may walk the list at any time, so an entry is never removed, only used again. */
typedef struct entry {
    hf_bus_guard *guard;
    bool is_taken;
    struct entry *next;
} entry;

static entry *_Atomic entries;
static struct sigaction displaced;

hf_bus_guard *take_bus_guard(void) {
    entry *found = entries;
    while (found && found->is_taken)
        found = found->next;
    if (!found) {
        if (!(found = malloc(sizeof *found)) || hf_bus_guard_new(&found->guard) != HF_OK) {
            free(found);
            PyErr_NoMemory();
            return NULL;
        }
        found->next = entries;
        entries = found;
    }
    found->is_taken = true;
    return found->guard;
}

void give_back_bus_guard(hf_bus_guard *guard) {
    for (entry *each = entries; each; each = each->next)
        each->is_taken &= each->guard != guard;
}

/* A fault happens again on return, and so reaches the displaced handler. That may pass it back
 * here, and it then gets the default action. */
static void take_signal(int number, siginfo_t *details, void *context) {
    (void)context;
    bool is_fault = details->si_code > 0;
    for (entry *each = entries; each && is_fault; each = each->next)
        if (hf_bus_guard_handle(each->guard, details->si_addr))
            return;
    sigaction(number, &displaced, NULL);
    displaced = (struct sigaction){.sa_handler = SIG_DFL};
    if (!is_fault)
        raise(number);
}

void handle_bus_errors(void) {
    struct sigaction ours = {.sa_sigaction = take_signal, .sa_flags = SA_SIGINFO | SA_ONSTACK},
                     current;
    if (sigaction(SIGBUS, NULL, &current) == 0 && current.sa_sigaction != take_signal)
        sigaction(SIGBUS, &ours, &displaced);
}
