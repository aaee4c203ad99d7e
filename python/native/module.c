#include "text.h"

#define CONSTANT(name)                                                                             \
    { #name, HF_##name }

static bool add_constants(PyObject *module) {
    static const named_number constants[] = {CONSTANT(IGNORE_CASE),
                                             CONSTANT(WHOLE_WORDS),
                                             CONSTANT(WHOLE_TOKENS),
                                             CONSTANT(MOTIF_PLUS),
                                             CONSTANT(MOTIF_MINUS),
                                             CONSTANT(MOTIF_IUPAC),
                                             CONSTANT(MOTIF_PROTEIN),
                                             CONSTANT(MOTIF_SAME_CODE),
                                             CONSTANT(UNIT_LINES),
                                             CONSTANT(UNIT_BYTES),
                                             CONSTANT(UNIT_SEQUENCES),
                                             CONSTANT(UNIT_TEXT),
                                             CONSTANT(GLOB_INCLUDE),
                                             CONSTANT(GLOB_EXCLUDE),
                                             CONSTANT(GLOB_EXCLUDE_FOLDER),
                                             CONSTANT(BINARY_REMARK),
                                             CONSTANT(BINARY_AS_TEXT),
                                             CONSTANT(BINARY_SKIP),
                                             CONSTANT(FAILURE),
                                             CONSTANT(FATAL),
                                             CONSTANT(ERROR_NO_MEMORY),
                                             CONSTANT(NOTICE_BINARY_MATCH),
                                             CONSTANT(NOTICE_UNMARKED_UTF16),
                                             CONSTANT(NOTICE_TEXT_NOT_UTF8),
                                             CONSTANT(NOTICE_OTHER_SPELLING),
                                             CONSTANT(NOTICE_ARCHIVE_NOT_OPENED),
                                             {NULL, 0}};
    return add_numbers(module, constants) &&
           PyModule_AddStringConstant(module, "VERSION", hf_version()) == 0;
}

PyMODINIT_FUNC PyInit__native(void);

PyMODINIT_FUNC PyInit__native(void) {
    static PyModuleDef definition = {PyModuleDef_HEAD_INIT, .m_name = "hayfork._native",
                                     .m_size = -1};
    PyObject *module = PyModule_Create(&definition);
    if (module &&
        !(prepare_for_text() && add_constants(module) && add_match_type(module) &&
          add_line_type(module) && add_searcher_type(module) && add_text_methods_type(module) &&
          add_shortcut_type(module) && add_iterator_type(module) && add_compiling(module) &&
          add_stream(module) && add_columns(module) && add_file_search(module) &&
          add_index(module) && add_index_builder(module) && add_new_file(module)))
        Py_CLEAR(module);
    return module;
}
