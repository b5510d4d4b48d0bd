/* The impedance of a ladder of three resistors r and two admittances s, modulo a prime.
 *
 * cc -O2 -o ladder examples/boxes/ladder.c
 * ratlift run --modular --vars r,s -- ./ladder
 */

#include <inttypes.h>
#include <stdbool.h>
#include <stdio.h>

/* The prime of the current line, which is below 2^60. */
static uint64_t prime;

static bool has_divided_by_zero;

static uint64_t add(uint64_t a, uint64_t b) {
    return (a + b) % prime;
}

static uint64_t multiply(uint64_t a, uint64_t b) {
    return (uint64_t)((__uint128_t)a * b % prime);
}

/* 1/a is a^(prime - 2), by Fermat's little theorem. */
static uint64_t invert(uint64_t a) {
    uint64_t power = 1;
    has_divided_by_zero |= a == 0;
    for (uint64_t exponent = prime - 2; exponent != 0; exponent /= 2) {
        if (exponent % 2 == 1) {
            power = multiply(power, a);
        }
        a = multiply(a, a);
    }
    return power;
}

static uint64_t ladder(uint64_t r, uint64_t s) {
    uint64_t z = r;
    for (int rung = 0; rung < 2; rung++) {
        z = add(r, invert(add(s, invert(z))));
    }
    return z;
}

int main(void) {
    uint64_t r, s;
    while (scanf("%" SCNu64 " %" SCNu64 " %" SCNu64, &prime, &r, &s) == 3) {
        has_divided_by_zero = false;
        uint64_t value = ladder(r, s);
        if (has_divided_by_zero) {
            puts("undefined");
        } else {
            printf("%" PRIu64 "\n", value);
        }
        fflush(stdout);
    }
    return 0;
}
