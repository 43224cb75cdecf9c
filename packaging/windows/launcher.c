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

    /* A pipe would stay open for as long as any program that Juncture has started, such as a browser. */
    wchar_t temporary[MAX_PATH + 1], name[MAX_PATH];
    GetTempPathW(ARRAYSIZE(temporary), temporary);
    GetTempFileNameW(temporary, L"jun", 0, name);
    SECURITY_ATTRIBUTES inherited = {sizeof inherited, NULL, TRUE};
    HANDLE messages = CreateFileW(name, GENERIC_READ | GENERIC_WRITE, 0, &inherited, CREATE_ALWAYS, FILE_FLAG_DELETE_ON_CLOSE, NULL);

    STARTUPINFOW start = {.cb = sizeof start, .dwFlags = STARTF_USESTDHANDLES, .hStdError = messages};
    PROCESS_INFORMATION program;
    if (!CreateProcessW(NULL, line, NULL, NULL, TRUE, CREATE_NO_WINDOW, NULL, NULL, &start, &program))
        return complain(L"juncture.exe cannot be started. If this is the zip file, extract all of it first.");
    WaitForSingleObject(program.hProcess, INFINITE);

    char bytes[SHOWN_BYTES];
    DWORD length = 0, status;
    GetExitCodeProcess(program.hProcess, &status);
    SetFilePointer(messages, -(LONG)min(GetFileSize(messages, NULL), SHOWN_BYTES), NULL, FILE_END);
    if (status == 0 || !ReadFile(messages, bytes, SHOWN_BYTES, &length, NULL) || length == 0)
        return status;
    static wchar_t text[SHOWN_BYTES + 1];
    MultiByteToWideChar(CP_UTF8, 0, bytes, length, text, SHOWN_BYTES);
    return complain(text);
}
