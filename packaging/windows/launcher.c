/* Starts juncture.exe, which lies beside it, without a console. If that fails, it shows the end of its messages.
 *
 * Windows gives a program either a console or none, and the command line needs one. */
#include <windows.h>
#include <wchar.h>

#define LONGEST_LINE 32768
#define SHOWN_BYTES 1500

static int complain(const wchar_t *text) {
    MessageBoxW(NULL, text, L"Juncture", MB_ICONERROR);
    return 1;
}

int WINAPI wWinMain(HINSTANCE instance, HINSTANCE previous, PWSTR arguments, int show) {
    static wchar_t folder[LONGEST_LINE], line[3 * LONGEST_LINE];
    GetModuleFileNameW(NULL, folder, LONGEST_LINE);
    *wcsrchr(folder, L'\\') = 0;
    swprintf(line, ARRAYSIZE(line), L"\"%ls\\juncture.exe\" %ls", folder, arguments);

    SECURITY_ATTRIBUTES inherited = {sizeof inherited, NULL, TRUE};
    STARTUPINFOW start = {.cb = sizeof start, .dwFlags = STARTF_USESTDHANDLES};
    PROCESS_INFORMATION program;
    HANDLE messages;
    if (!CreatePipe(&messages, &start.hStdError, &inherited, 0)
        || !CreateProcessW(NULL, line, NULL, NULL, TRUE, CREATE_NO_WINDOW, NULL, NULL, &start, &program))
        return complain(L"juncture.exe cannot be started. If this is the zip file, extract all of it first.");
    CloseHandle(start.hStdError);

    char bytes[2 * SHOWN_BYTES];
    DWORD length = 0, count, status;
    while (ReadFile(messages, bytes + length, SHOWN_BYTES, &count, NULL)) {
        length += count;
        if (length > SHOWN_BYTES) {
            memmove(bytes, bytes + length - SHOWN_BYTES, SHOWN_BYTES);
            length = SHOWN_BYTES;
        }
    }
    WaitForSingleObject(program.hProcess, INFINITE);
    GetExitCodeProcess(program.hProcess, &status);
    if (status == 0 || length == 0)
        return status;
    static wchar_t text[SHOWN_BYTES + 1];
    MultiByteToWideChar(CP_UTF8, 0, bytes, length, text, SHOWN_BYTES);
    return complain(text);
}
