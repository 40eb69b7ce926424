/* Runs `python -m relay_planner` inside this process, with the Python that is installed beside it. */
#include <stdlib.h>
#include <wchar.h>
#include <windows.h>

__declspec(dllimport) int Py_Main(int count, wchar_t **arguments);

enum { LONGEST_PATH = 32768 };

int wmain(int count, wchar_t **given)
{
    /* The first argument becomes sys.executable, which the solver's process is started with. */
    static wchar_t python[LONGEST_PATH + sizeof "python.exe"];
    wchar_t **arguments = calloc(count + 4, sizeof *arguments);
    if (!arguments || !GetModuleFileNameW(NULL, python, LONGEST_PATH))
        return 1;
    wcscpy(wcsrchr(python, L'\\') + 1, L"python.exe");

    int total = 0;
    arguments[total++] = python;
    arguments[total++] = L"-m";
    arguments[total++] = L"relay_planner";
    for (int index = 1; index < count; index++)
        arguments[total++] = given[index];
    return Py_Main(total, arguments);
}
