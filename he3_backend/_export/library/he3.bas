Attribute VB_Name = "He3Library"
' Helium-3, helium-4 and their mixtures for Excel on Windows, from he3_backend. Units are SI.
' Import this file in the Visual Basic editor. Put he3.dll, with Excel's own 32 or 64 bits, beside the workbook.
Option Explicit

Private Declare PtrSafe Function LoadLibraryW Lib "kernel32" (ByVal path As LongPtr) As LongPtr
Private Declare PtrSafe Function he3_PropsSI Lib "he3.dll" (ByVal key As String, ByVal name1 As String, _
    ByVal value1 As Double, ByVal name2 As String, ByVal value2 As Double, ByVal fluid As String) As Double
Private Declare PtrSafe Function he3_Props1SI Lib "he3.dll" (ByVal fluid As String, ByVal key As String) As Double
Private Declare PtrSafe Function he3_PhaseSI Lib "he3.dll" (ByVal name1 As String, ByVal value1 As Double, _
    ByVal name2 As String, ByVal value2 As Double, ByVal fluid As String, ByVal buffer As String, _
    ByVal size As Long) As Long
Private Declare PtrSafe Function he3_get_global_param_string Lib "he3.dll" (ByVal key As String, _
    ByVal buffer As String, ByVal size As Long) As Long

Private Const BUFFER_SIZE As Long = 1000
Private Const LARGEST As Double = 1E+300 ' a failure gives infinity
Private isLoaded As Boolean

' Windows does not look beside the workbook. If the library is not there, it looks along the PATH.
Private Sub LoadHe3()
    If Not isLoaded Then isLoaded = LoadLibraryW(StrPtr(ThisWorkbook.path & "\he3.dll")) <> 0
End Sub

Private Function NumberOrError(ByVal value As Double) As Variant
    If value > LARGEST Then
        NumberOrError = CVErr(xlErrNum)
    Else
        NumberOrError = value
    End If
End Function

Private Function UpToZero(ByVal buffer As String) As String
    UpToZero = Left(buffer, InStr(buffer, vbNullChar) - 1)
End Function

' =He3Props("D", "T", 4, "P", 100000, "Helium3"). A failure gives #NUM!.
Public Function He3Props(ByVal key As String, ByVal name1 As String, ByVal value1 As Double, _
    ByVal name2 As String, ByVal value2 As Double, ByVal fluid As String) As Variant
    LoadHe3
    He3Props = NumberOrError(he3_PropsSI(key, name1, value1, name2, value2, fluid))
End Function

' Why He3Props fails with the same arguments. It is empty if that succeeds.
Public Function He3Why(ByVal key As String, ByVal name1 As String, ByVal value1 As Double, _
    ByVal name2 As String, ByVal value2 As Double, ByVal fluid As String) As String
    Dim buffer As String
    buffer = String(BUFFER_SIZE, vbNullChar)
    If IsError(He3Props(key, name1, value1, name2, value2, fluid)) Then
        Call he3_get_global_param_string("errstring", buffer, BUFFER_SIZE)
    End If
    He3Why = UpToZero(buffer)
End Function

' =He3Constant("Helium3", "Tcrit")
Public Function He3Constant(ByVal fluid As String, ByVal key As String) As Variant
    LoadHe3
    He3Constant = NumberOrError(he3_Props1SI(fluid, key))
End Function

' =He3Phase("T", 2, "P", 100000, "Helium3")
Public Function He3Phase(ByVal name1 As String, ByVal value1 As Double, _
    ByVal name2 As String, ByVal value2 As Double, ByVal fluid As String) As String
    Dim buffer As String
    buffer = String(BUFFER_SIZE, vbNullChar)
    LoadHe3
    Call he3_PhaseSI(name1, value1, name2, value2, fluid, buffer, BUFFER_SIZE)
    He3Phase = UpToZero(buffer)
End Function
