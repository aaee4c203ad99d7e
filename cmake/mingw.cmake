# Cross-compiles for 64-bit Windows with Debian's mingw-w64. Wine runs the tests.
set(CMAKE_SYSTEM_NAME Windows)
set(CMAKE_SYSTEM_PROCESSOR x86_64)
set(CMAKE_C_COMPILER x86_64-w64-mingw32-gcc)
set(CMAKE_CROSSCOMPILING_EMULATOR /usr/lib/wine/wine64)
set(HAYFORK_LACKS_CMOCKA ON)
