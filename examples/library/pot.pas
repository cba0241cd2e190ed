{ A pumped helium-3 pot's cooling power. Free Pascal, like Delphi, traps floating-point exceptions.

  fpc pot.pas -Fllib -k-rpath=lib }
program pot;
{$mode objfpc}
{$ifdef unix}{$linklib c}{$endif}
uses math;

{ winapi is stdcall on 32-bit Windows, and the usual convention elsewhere. }
function PropsSI(key, name1: PChar; value1: Double; name2: PChar; value2: Double; fluid: PChar): Double;
  winapi; external 'he3';
function get_global_param_string(name, text: PChar; size: LongInt): LongInt; winapi; external 'he3';

var
  fed, pumped: Double;
  reason: array[0..599] of Char;
begin
  fed := PropsSI('Hmolar', 'T', 1.5, 'P', 2e4, 'Helium3');
  pumped := PropsSI('Hmolar', 'T', 0.5, 'Q', 1, 'Helium3');
  writeln('cooling ', pumped - fed:0:13, ' J/mol');

  if IsInfinite(PropsSI('D', 'T', 1, 'P', 1e7, 'Helium3')) then
    if get_global_param_string('errstring', reason, SizeOf(reason)) = 1 then writeln(reason);
end.
