# Cross-compiles for 32-bit x86 with Debian's compiler.
set(CMAKE_SYSTEM_NAME Linux)
set(CMAKE_SYSTEM_PROCESSOR i686)
set(CMAKE_C_COMPILER i686-linux-gnu-gcc)
# Some kernels do not run 32-bit programs.
execute_process(COMMAND /lib/ld-linux.so.2 --version RESULT_VARIABLE failed OUTPUT_QUIET ERROR_QUIET)
if(failed)
  set(CMAKE_CROSSCOMPILING_EMULATOR qemu-i386)
endif()
