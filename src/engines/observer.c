#include "engines/observer.h"

#include <stdarg.h>
#include <stdio.h>

void hf_say(hf_speaker *speaker, const char *format, ...) {
    char text[400];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(text, sizeof text, format, arguments);
    va_end(arguments);
    if (!speaker->stopped)
        speaker->stopped = speaker->write(text, strlen(text), speaker->context) != 0;
}
