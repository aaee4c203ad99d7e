#include "print/ripgrep/template.h"

#include <ctype.h>

static size_t size_of_name(const char *at) {
    size_t size = 0;
    while (isalnum((unsigned char)at[size]) || at[size] == '_')
        size++;
    return size;
}

template_uses fill_template(output *out, const char *template, hf_bytes match) {
    template_uses uses = {false, false};
    for (const char *dollar; (dollar = strchr(template, '$'));) {
        output_write(out, template, (size_t)(dollar - template));
        bool has_braces = dollar[1] == '{';
        const char *name = dollar + 1 + has_braces;
        size_t size = size_of_name(name);
        if (size == 0 || (has_braces && name[size] != '}')) {
            output_byte(out, '$');
            template = dollar + 1 + (dollar[1] == '$');
            continue;
        }
        bool is_match = strspn(name, "0") == size;
        if (is_match)
            output_write(out, match.data, match.size);
        uses.has_match |= is_match;
        uses.has_group |= !is_match;
        template = name + size + has_braces;
    }
    output_text(out, template);
    return uses;
}
