package isst.dynamics;

/** How walkers move. Each integrator has its own settings alone. */
public sealed interface Integrator permits Baoab, Metropolis {}
