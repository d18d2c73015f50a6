// Rust's standard library takes random bytes from bcryptprimitives.dll. Windows 10 has that library
// but Debian 12's Wine does not, so wine.sh builds this one, over the older function for the job.

#include <windows.h>

#include <ntsecapi.h>

__declspec(dllexport) BOOL WINAPI ProcessPrng(BYTE *bytes, SIZE_T length) {
    return RtlGenRandom(bytes, (ULONG)length);
}
