set(CPACK_GENERATOR DEB)
set(CPACK_PACKAGE_CONTACT "The hayfork developers")
set(CPACK_PACKAGE_DESCRIPTION
  "A C library and commands that find one string or millions: in text, logs,
genomes, disk images and pictures, with or without an index.")
set(CPACK_STRIP_FILES ON)
set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
set(CPACK_DEBIAN_PACKAGE_SECTION utils)
set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS_PRIVATE_DIRS ${PROJECT_BINARY_DIR})
set(CPACK_DEBIAN_PACKAGE_GENERATE_SHLIBS ON)
# These are loaded on demand, so dpkg-shlibdeps does not see them.
find_package(ICU REQUIRED COMPONENTS uc)
string(REGEX MATCH "^[0-9]+" icu_release ${ICU_VERSION})
set(CPACK_DEBIAN_PACKAGE_DEPENDS
  "zlib1g, libzstd1, liblzma5, libbz2-1.0, liblz4-1, libarchive13, libicu${icu_release}, \
libutf8proc2 | libutf8proc3")
set(CPACK_DEBIAN_PACKAGE_RECOMMENDS "libisal2, libdeflate0, git")
include(CPack)
