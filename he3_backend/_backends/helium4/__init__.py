"""`Helium4`: CoolProp's result from 3 K up, and `LANDAU`'s below."""
