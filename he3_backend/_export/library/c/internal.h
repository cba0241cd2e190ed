/* The rows of the generated tables. -1 stands for "none". */

typedef struct {
    const char *name;
    int row;      /* in the kernel's table of outputs */
    int input;    /* its code as an input */
    int variable; /* its code in a derivative */
    bool is_constant;
    int old_unit; /* of CoolProp's old functions, in SI units; 0 if they do not take the key */
} Key;

/* SPELLINGS, which are sorted, and IN_EQUILIBRIUM give a place in KEYS. PHASES give CoolProp's number. */
typedef struct {
    const char *name;
    int value;
} Named;

/* Sorted */
typedef struct {
    long number;
    int key;
    const char *information[4]; /* short, long, units and IO */
} Numbered;

typedef struct {
    const char *name;
    long number;
    int first, second; /* places in KEYS */
} Pair;

/* The fluids. The first two are also the places of the components. */
enum { HELIUM3, HELIUM4, BLEND };

typedef struct {
    const char *prefix; /* of its messages */
    const char *warning;
    int fluid;
    int record; /* which FLUID record it works on */
    int zeros;  /* which reference state is its own */
    double x;   /* its mole fraction of helium-3, unless another is given */
    bool takes_any_x;
} Model;

typedef struct {
    const char *name; /* in lower case, without hyphens */
    int fluid;
    bool is_coolprops; /* so it is ours only in a mixture, or with one of our own backends */
} FluidName;

typedef struct {
    const char *name; /* in lower case */
    int model;
    const char *reported_name;
    bool takes_coolprops_names; /* of its fluid, as FULL::Helium does */
} BackendName;

typedef struct {
    int model;
    const char *name, *text;
} Description;

/* As `Step` in _backends/own/envelope.py. A model's steps follow one another. */
typedef struct {
    int model;
    double Q, T, share;
} EnvelopeStep;

/* Bytes that go from the packed block into a record. The rest of the record is zero. */
typedef struct {
    int record, to, from, size;
} Piece;

/* A double of a record to which a reference state adds its enthalpy (part 0) or its entropy (part 1) */
typedef struct {
    int record, place, zeros, part;
} MovedPlace;

#define COUNT(array) ((int)(sizeof(array) / sizeof *(array)))
