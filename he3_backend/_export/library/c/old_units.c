/* CoolProp's functions that are not in SI units. */

/* The key's old unit, in SI units; 0 if it has none. */
static double old_unit_of(const char *name) {
    const Key *key = read_key(name);
    if (key && !key->old_unit) fail("%s has no old unit. Use PropsSI", key->name);
    return key ? key->old_unit : 0;
}

static double do_PropsS(const char *output, const char *name1, double a, const char *name2, double b, const char *fluid) {
    double unit = old_unit_of(output);
    if (!unit) return HUGE_VAL;
    if (read_key(output)->is_constant) return do_Props1SI(fluid, output) / unit;
    double unit1 = old_unit_of(name1), unit2 = old_unit_of(name2);
    return unit1 && unit2 ? do_PropsSI(output, name1, a * unit1, name2, b * unit2, fluid) / unit : HUGE_VAL;
}

static double do_Props(const char *output, char name1, double a, char name2, double b, const char *fluid) {
    return do_PropsS(output, (char[]){name1, '\0'}, a, (char[]){name2, '\0'}, b, fluid);
}

static double do_Props1(const char *fluid, const char *key_name) {
    put_fluid_first(&fluid, &key_name);
    double unit = old_unit_of(key_name);
    return unit ? do_Props1SI(fluid, key_name) / unit : HUGE_VAL;
}

#define RANKINE_AT_ZERO_FAHRENHEIT 459.67

static double do_F2K(double fahrenheit) { return (fahrenheit + RANKINE_AT_ZERO_FAHRENHEIT) / 1.8; }

static double do_K2F(double kelvin) { return 1.8 * kelvin - RANKINE_AT_ZERO_FAHRENHEIT; }
