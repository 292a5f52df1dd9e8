/* python.exe, for the python3xx.dll that is beside it. */
#include <wchar.h>

int Py_Main(int count, wchar_t** arguments);

int wmain(int count, wchar_t** arguments) { return Py_Main(count, arguments); }
