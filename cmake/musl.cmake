# Builds against musl, with Debian's wrapper of gcc.
set(CMAKE_C_COMPILER musl-gcc)
set(HAYFORK_LACKS_CMOCKA ON)
