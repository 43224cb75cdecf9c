; Installs for one user, so it needs no administrator. `scripts/windows` runs it beside the folder Juncture/.
Target amd64-unicode
ManifestDPIAware true
RequestExecutionLevel user
SetCompressor zlib
Name "Juncture"
OutFile "juncture-${VERSION}-setup.exe"

!define ENTRY "Software\Microsoft\Windows\CurrentVersion\Uninstall\Juncture"
!define CLASSES "Software\Classes"
!define WINDOW "$INSTDIR\juncture-window.exe"
InstallDir "$LOCALAPPDATA\Programs\Juncture"
InstallDirRegKey HKCU "${ENTRY}" InstallLocation

!include LogicLib.nsh
!include MUI2.nsh
!include WordFunc.nsh
!define MUI_ICON "juncture.ico"
!define MUI_UNICON "juncture.ico"
!define MUI_FINISHPAGE_RUN "${WINDOW}"
!define MUI_UNCONFIRMPAGE_TEXT_TOP "Your projects, recordings, settings and downloaded models stay where they are."
!insertmacro MUI_PAGE_DIRECTORY
!insertmacro MUI_PAGE_INSTFILES
!insertmacro MUI_PAGE_FINISH
!insertmacro MUI_UNPAGE_CONFIRM
!insertmacro MUI_UNPAGE_INSTFILES
!insertmacro MUI_LANGUAGE English

; These stay with Praat, ELAN and CLAN. Juncture only joins their "Open with" menus.
!macro ForOthersTypes ACTION LAST
    ${ACTION} HKCU "${CLASSES}\.TextGrid\OpenWithProgids" Juncture.Transcript ${LAST}
    ${ACTION} HKCU "${CLASSES}\.eaf\OpenWithProgids" Juncture.Transcript ${LAST}
    ${ACTION} HKCU "${CLASSES}\.cha\OpenWithProgids" Juncture.Transcript ${LAST}
    ${ACTION} HKCU "${CLASSES}\.rttm\OpenWithProgids" Juncture.Transcript ${LAST}
    ${ACTION} HKCU "${CLASSES}\.ctm\OpenWithProgids" Juncture.Transcript ${LAST}
!macroend

!macro AddClass NAME DESCRIPTION
    WriteRegStr HKCU "${CLASSES}\${NAME}" "" "${DESCRIPTION}"
    WriteRegStr HKCU "${CLASSES}\${NAME}\DefaultIcon" "" "${WINDOW},0"
    WriteRegStr HKCU "${CLASSES}\${NAME}\shell\open\command" "" '"${WINDOW}" "%1"'
!macroend

; SIGN is + to put the folder on the user's PATH, and - to take it off. NSIS reads a PATH that is too long for it as an
; empty one, so it is changed only if Windows says that there is ample room. The first argument is HKCU.
!macro ChangePath SIGN
    System::Call 'advapi32::RegGetValueW(p -2147483647, w "Environment", w "Path", i 0x1000ffff, p 0, p 0, *i 0 r1)'
    StrLen $2 $INSTDIR
    IntOp $1 $1 / 2
    IntOp $1 $1 + $2
    IntOp $1 $1 + 8
    ${If} $1 < ${NSIS_MAX_STRLEN}
        ReadRegStr $0 HKCU Environment Path
        ${WordAdd} $0 ";" "${SIGN}$INSTDIR" $0
        WriteRegExpandStr HKCU Environment Path $0
        SendMessage ${HWND_BROADCAST} ${WM_SETTINGCHANGE} 0 "STR:Environment" /TIMEOUT=2000
    ${Else}
        DetailPrint "Your PATH is too long to be changed here. The command is $INSTDIR\juncture.exe."
    ${EndIf}
!macroend

!macro TellExplorer
    System::Call 'shell32::SHChangeNotify(i 0x8000000, i 0, p 0, p 0)'
!macroend

Section
    SetOutPath $INSTDIR
    File "Juncture/*"
    WriteUninstaller "$INSTDIR\uninstall.exe"
    ; A shortcut starts in the last folder that was set, and the file dialog first shows that.
    SetOutPath $DOCUMENTS
    CreateShortcut "$SMPROGRAMS\Juncture.lnk" "${WINDOW}"

    !insertmacro AddClass Juncture.Project "Juncture project"
    !insertmacro AddClass Juncture.Transcript "Transcript"
    WriteRegStr HKCU "${CLASSES}\.juncture" "" Juncture.Project
    !insertmacro ForOthersTypes WriteRegStr '""'
    !insertmacro TellExplorer
    !insertmacro ChangePath +

    WriteRegStr HKCU "${ENTRY}" DisplayName Juncture
    WriteRegStr HKCU "${ENTRY}" DisplayVersion ${VERSION}
    WriteRegStr HKCU "${ENTRY}" DisplayIcon "${WINDOW}"
    WriteRegStr HKCU "${ENTRY}" InstallLocation $INSTDIR
    WriteRegStr HKCU "${ENTRY}" UninstallString '"$INSTDIR\uninstall.exe"'
    WriteRegDWORD HKCU "${ENTRY}" NoModify 1
    WriteRegDWORD HKCU "${ENTRY}" NoRepair 1
SectionEnd

; It deletes only its own files by name, since someone may have saved work in the folder.
Section Uninstall
    ClearErrors
    Delete "$INSTDIR\juncture.exe"
    ${If} ${Errors}
        MessageBox MB_ICONEXCLAMATION "Close Juncture, and then uninstall it again." /SD IDOK
        Abort
    ${EndIf}
    Delete "${WINDOW}"
    Delete "$INSTDIR\LICENSE.txt"
    Delete "$INSTDIR\uninstall.exe"
    RMDir $INSTDIR
    Delete "$SMPROGRAMS\Juncture.lnk"

    DeleteRegKey HKCU "${CLASSES}\Juncture.Project"
    DeleteRegKey HKCU "${CLASSES}\Juncture.Transcript"
    DeleteRegKey HKCU "${CLASSES}\.juncture"
    !insertmacro ForOthersTypes DeleteRegValue ""
    !insertmacro TellExplorer
    !insertmacro ChangePath -
    DeleteRegKey HKCU "${ENTRY}"
SectionEnd
