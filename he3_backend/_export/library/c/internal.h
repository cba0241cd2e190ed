/* The rows of the generated tables. -1 stands for "none". */

typedef struct {
    const char *name;
    int row;      /* in the kernel's table of outputs */
    int input;    /* its code as an input */
    int variable; /* its code in a derivative */
    bool is_constant;
} Key;

/* SPELLINGS, sorted, give a place in KEYS. PHASES give CoolProp's number. REFUSALS and MISSING give the kernel's code. */
typedef struct {
    const char *name;
    int value;
} Named;

/* Sorted */
typedef struct {
    long number;
    int key;
} Numbered;

typedef struct {
    const char *name;
    long number;
    int first, second; /* places in KEYS */
} Pair;

typedef struct {
    const char *name; /* in lower case, without hyphens */
    double x;
    bool is_coolprops; /* so it is ours only as part of a mixture */
} FluidName;

#define COUNT(array) ((int)(sizeof(array) / sizeof *(array)))
