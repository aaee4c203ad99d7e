# A DLL exports what a .def file lists. Marking the functions in the headers would not do: the
# static library is made of the same objects, and those must carry no such marks.
function(hayfork_export_from_dll library)
  set(listing "EXPORTS\n")
  foreach(header ${ARGN})
    set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS ${header})
    file(READ ${header} text)
    string(REGEX MATCHALL "\nHF_API [^(]+" declarations "${text}")
    list(TRANSFORM declarations REPLACE ".*[ *\n](hf_[a-z0-9_]+)$" "\\1\n")
    string(APPEND listing ${declarations})
  endforeach()
  file(CONFIGURE OUTPUT ${library}.def CONTENT "${listing}")
  target_sources(${library} PRIVATE ${CMAKE_CURRENT_BINARY_DIR}/${library}.def)
endfunction()
