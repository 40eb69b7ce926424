; Installs for the current user alone. windows.py defines VERSION, WORK, OUTPUT, KILOBYTES and COMPRESSOR.
Target amd64-unicode
SetCompressor ${COMPRESSOR}
RequestExecutionLevel user
ManifestDPIAware true

!include LogicLib.nsh
!include MUI2.nsh
!include WinVer.nsh

!define NAME "Relay Planner"
!define PROGRAM "$INSTDIR\${NAME}.exe"
!define KIND "RelayPlanner.Project"
!define CLASSES "Software\Classes"
!define ENTRY "Software\Microsoft\Windows\CurrentVersion\Uninstall\RelayPlanner"

Name "${NAME}"
OutFile "${OUTPUT}"
BrandingText "${NAME} ${VERSION}"
; There is no page to choose another: a folder of its own is what makes removing it safe.
InstallDir "$LOCALAPPDATA\Programs\${NAME}"
InstallDirRegKey HKCU "${ENTRY}" InstallLocation

!define MUI_ICON "${WORK}/relay-planner.ico"
!define MUI_UNICON "${WORK}/relay-planner.ico"
!define MUI_WELCOMEPAGE_TEXT "$(Welcome)"
!define MUI_FINISHPAGE_RUN "${PROGRAM}"
!insertmacro MUI_PAGE_WELCOME
!insertmacro MUI_PAGE_INSTFILES
!insertmacro MUI_PAGE_FINISH
!insertmacro MUI_UNPAGE_CONFIRM
!insertmacro MUI_UNPAGE_INSTFILES

; It follows the language of Windows, and falls back on the first.
!insertmacro MUI_LANGUAGE English
!insertmacro MUI_LANGUAGE PortugueseBR
LangString Welcome ${LANG_ENGLISH} "${NAME} schedules the drivers of intercity coaches.$\n$\nIt will be installed for you alone, and needs no administrator rights.$\n$\n$_CLICK"
LangString Welcome ${LANG_PORTUGUESEBR} "O ${NAME} monta a escala dos motoristas de ônibus rodoviários.$\n$\nEle será instalado só para você, sem precisar de permissão de administrador.$\n$\n$_CLICK"
LangString Project ${LANG_ENGLISH} "${NAME} project"
LangString Project ${LANG_PORTUGUESEBR} "Projeto do ${NAME}"
LangString Running ${LANG_ENGLISH} "${NAME} is open. Close it, then try again."
LangString Running ${LANG_PORTUGUESEBR} "O ${NAME} está aberto. Feche-o e tente de novo."
LangString TooOld ${LANG_ENGLISH} "${NAME} needs Windows 10, version 1809 or later."
LangString TooOld ${LANG_PORTUGUESEBR} "O ${NAME} precisa do Windows 10, versão 1809 ou mais recente."

; Windows lets nobody write to a library that is in use, and every launcher loads this one.
!macro RequireClosed
  ${DoWhile} ${FileExists} "$INSTDIR\python3.dll"
    ClearErrors
    FileOpen $0 "$INSTDIR\python3.dll" a
    ${IfNot} ${Errors}
      FileClose $0
      ${Break}
    ${EndIf}
    ${If} ${Cmd} `MessageBox MB_RETRYCANCEL|MB_ICONEXCLAMATION "$(Running)" /SD IDCANCEL IDCANCEL`
      SetErrorLevel 2
      Quit
    ${EndIf}
  ${Loop}
!macroend

!macro AnnounceAssociations
  System::Call "shell32::SHChangeNotify(i 0x08000000, i 0, p 0, p 0)"
!macroend

Function .onInit
  ${IfNot} ${AtLeastBuild} 17763
    MessageBox MB_ICONSTOP "$(TooOld)" /SD IDOK
    Abort
  ${EndIf}
FunctionEnd

Section
  !insertmacro RequireClosed
  ; An earlier version's modules must not mix with these.
  ${If} ${FileExists} "${PROGRAM}"
    !include "${WORK}/remove.nsh"
    Delete "$INSTDIR\python3*.*"
  ${EndIf}
  SetOutPath "$INSTDIR"
  File /r "${WORK}/program/*"
  WriteUninstaller "$INSTDIR\Uninstall.exe"

  ; The shortcut starts in this folder, so that nobody saves a project among the program's files.
  SetOutPath "$DOCUMENTS"
  CreateShortcut "$SMPROGRAMS\${NAME}.lnk" "${PROGRAM}"

  ; Projects end in .json, which other programs open too, so this joins them and displaces none.
  WriteRegStr HKCU "${CLASSES}\${KIND}" "" "$(Project)"
  WriteRegStr HKCU "${CLASSES}\${KIND}\DefaultIcon" "" "${PROGRAM},0"
  WriteRegStr HKCU "${CLASSES}\${KIND}\shell\open\command" "" '"${PROGRAM}" "%1"'
  WriteRegStr HKCU "${CLASSES}\.json\OpenWithProgids" "${KIND}" ""
  !insertmacro AnnounceAssociations

  WriteRegStr HKCU "${ENTRY}" DisplayName "${NAME}"
  WriteRegStr HKCU "${ENTRY}" DisplayVersion "${VERSION}"
  WriteRegStr HKCU "${ENTRY}" DisplayIcon "${PROGRAM},0"
  WriteRegStr HKCU "${ENTRY}" InstallLocation "$INSTDIR"
  WriteRegStr HKCU "${ENTRY}" UninstallString '"$INSTDIR\Uninstall.exe"'
  WriteRegStr HKCU "${ENTRY}" QuietUninstallString '"$INSTDIR\Uninstall.exe" /S'
  WriteRegDWORD HKCU "${ENTRY}" EstimatedSize ${KILOBYTES}
  WriteRegDWORD HKCU "${ENTRY}" NoModify 1
  WriteRegDWORD HKCU "${ENTRY}" NoRepair 1
SectionEnd

; Settings and recovered work stay. The compiled kernels go.
Section Uninstall
  !insertmacro RequireClosed
  !include "${WORK}/remove.nsh"
  Delete "$INSTDIR\Uninstall.exe"
  RMDir "$INSTDIR"
  RMDir /r "$LOCALAPPDATA\relay-planner\Cache\relay-kernels"
  RMDir "$LOCALAPPDATA\relay-planner\Cache"
  RMDir "$LOCALAPPDATA\relay-planner"
  Delete "$SMPROGRAMS\${NAME}.lnk"
  DeleteRegKey HKCU "${CLASSES}\${KIND}"
  DeleteRegValue HKCU "${CLASSES}\.json\OpenWithProgids" "${KIND}"
  DeleteRegKey HKCU "${ENTRY}"
  !insertmacro AnnounceAssociations
SectionEnd
