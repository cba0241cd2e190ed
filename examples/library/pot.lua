-- A pumped helium-3 pot's cooling power, from LuaJIT: luajit pot.lua lib/libhe3.so
local ffi = require("ffi")
ffi.cdef("double PropsSI(const char *, const char *, double, const char *, double, const char *);")
local he3 = ffi.load(arg[1])

local fed = he3.PropsSI("Hmolar", "T", 1.5, "P", 2e4, "Helium3")
local pumped = he3.PropsSI("Hmolar", "T", 0.5, "Q", 1, "Helium3")
print(string.format("cooling %.15g J/mol", pumped - fed))
