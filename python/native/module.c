#include "native.h"

PyTypeObject *match_type;

PyObject *raise_status(hf_status status) {
    if (status == HF_ERROR_IO)
        return PyErr_SetFromErrno(PyExc_OSError);
    bool lacks_memory = status == HF_ERROR_NO_MEMORY || status == HF_ERROR_MEMORY_LIMIT;
    PyErr_SetString(lacks_memory ? PyExc_MemoryError : PyExc_ValueError, hf_strerror(status));
    return NULL;
}

PyMODINIT_FUNC PyInit__native(void);

PyMODINIT_FUNC PyInit__native(void) {
    static PyStructSequence_Field fields[] = {
        {"start", "the offset of its first byte or character"},
        {"end", "the offset after its last"},
        {"pattern", "the index of its pattern"},
        {NULL, NULL}};
    static PyStructSequence_Desc match = {"hayfork.Match", "One match: text[start:end].", fields,
                                          3};
    static PyModuleDef definition = {PyModuleDef_HEAD_INIT, .m_name = "hayfork._native",
                                     .m_size = -1, .m_methods = matcher_functions};
    PyObject *module = PyModule_Create(&definition);
    if (module && (!(match_type = PyStructSequence_NewType(&match)) ||
                   PyModule_AddObjectRef(module, "Match", (PyObject *)match_type) < 0 ||
                   PyModule_AddFunctions(module, index_functions) < 0 ||
                   PyModule_AddStringConstant(module, "VERSION", hf_version()) < 0))
        Py_CLEAR(module);
    return module;
}
