/* Speed baseline: one BAOAB trajectory of a Lennard-Jones cluster, with the energy and the forces
 * at every step. Each axis has its own array, so that the compiler vectorises the inner loop.
 *
 *   gcc -O3 -march=native -ffast-math -fopenmp-simd cluster_baseline.c -o cluster_baseline -lm
 *   ./cluster_baseline ATOMS STEPS      prints steps per second
 */
#include <math.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <time.h>

enum { MAX = 1000, BLOCK = 2048 };
static double q[3][MAX], p[3][MAX], force[3][MAX];
static float normal[2 * BLOCK], radius[BLOCK], angle[BLOCK];
static uint64_t counter;

static float uniform(void) {
  uint64_t x = counter += 0x9e3779b97f4a7c15u;
  x = (x ^ x >> 30) * 0xbf58476d1ce4e5b9u;
  x = (x ^ x >> 27) * 0x94d049bb133111ebu;
  return (float)(int)((x >> 40) + 1) * 0x1p-24f;
}

static void refill(void) {
  for (int i = 0; i < BLOCK; i++) radius[i] = uniform(), angle[i] = 6.2831853f * uniform();
  for (int i = 0; i < BLOCK; i++) radius[i] = sqrtf(-2 * logf(radius[i]));
  for (int i = 0; i < BLOCK; i++) normal[i] = radius[i] * cosf(angle[i]);
  for (int i = 0; i < BLOCK; i++) normal[BLOCK + i] = radius[i] * sinf(angle[i]);
}

static double evaluate(int atoms) {
  double energy = 0;
  for (int i = 0; i < atoms; i++) {
    double x = q[0][i], y = q[1][i], z = q[2][i], fx = 0, fy = 0, fz = 0;
    for (int j = 0; j < i; j++) {
      double dx = x - q[0][j], dy = y - q[1][j], dz = z - q[2][j];
      double inverse = 1 / (dx * dx + dy * dy + dz * dz), sixth = inverse * inverse * inverse;
      double scale = 24 * sixth * (2 * sixth - 1) * inverse;
      energy += 4 * sixth * (sixth - 1);
      fx += scale * dx, fy += scale * dy, fz += scale * dz;
      force[0][j] -= scale * dx, force[1][j] -= scale * dy, force[2][j] -= scale * dz;
    }
    force[0][i] = fx, force[1][i] = fy, force[2][i] = fz;
  }
  return energy;
}

int main(int argc, char **argv) {
  int atoms = argc == 3 ? atoi(argv[1]) : 0;
  if (atoms < 2 || atoms > MAX) {
    fprintf(stderr, "usage: %s ATOMS STEPS\n", argv[0]);
    return 2;
  }
  long steps = (long)atof(argv[2]);
  int side = (int)ceil(cbrt(atoms)), used = 2 * BLOCK;
  for (int i = 0; i < atoms; i++) {
    int layer = i / side / side, line = i / side % side;
    q[0][i] = 1.1 * (i % side), q[1][i] = 1.1 * line, q[2][i] = 1.1 * layer;
  }
  double dt = 0.01, decay = exp(-dt), kick = sqrt(0.2 * (1 - decay * decay));
  double total = evaluate(atoms);
  clock_t start = clock();
  for (long step = 0; step < steps; step++) {
    for (int k = 0; k < 3; k++) {
      if (used + atoms > 2 * BLOCK) refill(), used = 0;
      for (int i = 0; i < atoms; i++) {
        p[k][i] += dt * force[k][i];
        q[k][i] += 0.5 * dt * p[k][i];
        p[k][i] = decay * p[k][i] + kick * normal[used + i];
        q[k][i] += 0.5 * dt * p[k][i];
      }
      used += atoms;
    }
    total += evaluate(atoms);
  }
  double seconds = (double)(clock() - start) / CLOCKS_PER_SEC;
  fprintf(stderr, "mean energy = %g\n", total / steps);
  printf("%.4g\n", steps / seconds);
}
