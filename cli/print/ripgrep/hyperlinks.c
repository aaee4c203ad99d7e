#include "print/ripgrep/hyperlinks.h"

#include <ctype.h>
#include <limits.h>
#include <unistd.h>

typedef enum { PATH, LINE, COLUMN, HOST, WSL_PREFIX, LETTER, MALFORMED } item_kind;

/* Moves past a variable, or past a letter, which is then the byte before *at. */
static item_kind take_item(const char **at) {
    static const char *const names[] = {"{path}", "{line}", "{column}", "{host}", "{wslprefix}"};
    for (item_kind kind = PATH; **at == '{' && kind < LETTER; kind++)
        if (strncmp(*at, names[kind], strlen(names[kind])) == 0) {
            *at += strlen(names[kind]);
            return kind;
        }
    char first = *(*at)++;
    if (first != '{' && first != '}')
        return LETTER;
    if (**at != first)
        return MALFORMED;
    ++*at;
    return LETTER;
}

static const char *format_named(const char *name) {
    static const char *const formats[][2] = {
        {"cursor", "cursor://file{path}:{line}:{column}"},
        {"default", "file://{host}{path}"},
        {"file", "file://{host}{path}"},
        {"grep+", "grep+://{path}:{line}"},
        {"kitty", "file://{host}{path}#{line}"},
        {"macvim", "mvim://open?url=file://{path}&line={line}&column={column}"},
        {"none", ""},
        {"textmate", "txmt://open?url=file://{path}&line={line}&column={column}"},
        {"vscode", "vscode://file{path}:{line}:{column}"},
        {"vscode-insiders", "vscode-insiders://file{path}:{line}:{column}"},
        {"vscodium", "vscodium://file{path}:{line}:{column}"}};
    for (size_t i = 0; i < HF_COUNT_OF(formats); i++)
        if (strcmp(name, formats[i][0]) == 0)
            return formats[i][1];
    return name;
}

static bool starts_with_scheme(const char *text) {
    size_t size = 0;
    while (isalnum((unsigned char)text[size]) || (text[size] && strchr("+-.", text[size])))
        size++;
    return size > 0 && text[size] == ':';
}

const char *read_link_format(const char *text, link_format *format) {
    bool has[MALFORMED + 1] = {false};
    text = format_named(text);
    *format = (link_format){0};
    if (!*text)
        return NULL;
    for (const char *at = text; *at;)
        has[take_item(&at)] = true;
    if (has[MALFORMED])
        return "its variables are {path}, {line}, {column}, {host} and {wslprefix}";
    if (!has[PATH])
        return "it needs {path}, or must be a name such as default, kitty or vscode";
    if (has[COLUMN] && !has[LINE])
        return "{column} needs {line}";
    if (!starts_with_scheme(text))
        return "it must start with a scheme, such as file:";
    format->text = text;
    format->has_line = has[LINE];
    if (has[HOST] && gethostname(format->host, sizeof format->host - 1) != 0)
        *format->host = '\0';
    return NULL;
}

/* Each thread remembers the last that it has worked out, since a file has many lines. */
static const char *real_path_of(const hf_file *file) {
    static _Thread_local char name[PATH_MAX], real[PATH_MAX];
    if (file->name_size >= sizeof name)
        return "";
    if (strcmp(name, file->name) != 0 &&
        !realpath(memcpy(name, file->name, file->name_size + 1), real))
        *real = '\0';
    return real;
}

static void write_path(output *out, const char *path) {
    for (const uint8_t *at = (const uint8_t *)path; *at; at++)
        if (isalnum(*at) || *at >= 0x80 || strchr("/:-._~", *at))
            output_byte(out, *at);
        else
            output_format(out, "%%%02X", *at);
}

bool begin_link(const link_format *format, output *out, const hf_file *file, uint64_t line,
                uint64_t column) {
    const char *path = format->text ? real_path_of(file) : "", *distribution;
    if (!*path)
        return false;
    output_text(out, "\33]8;;");
    for (const char *at = format->text; *at;) {
        item_kind kind = take_item(&at);
        if (kind == PATH)
            write_path(out, path);
        else if (kind == LINE || kind == COLUMN)
            output_number(out, kind == LINE ? line + !line : column + !column, 0);
        else if (kind == HOST)
            output_text(out, format->host);
        else if (kind == LETTER)
            output_byte(out, (uint8_t)at[-1]);
        else if ((distribution = getenv("WSL_DISTRO_NAME")))
            output_format(out, "wsl$/%s", distribution);
    }
    output_text(out, "\33\\");
    return true;
}
