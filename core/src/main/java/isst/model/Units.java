package isst.model;

import java.math.BigDecimal;
import java.math.MathContext;

/** A system of units. */
public enum Units {
  /** T = 1/β, and nothing has a unit. */
  REDUCED(1, "", "", ""),
  /** nm, ps, kJ/mol, amu and kelvin. */
  MOLECULAR(0.00831446261815324, "kJ/mol", "K", "mol/kJ");

  private final double boltzmann;
  public final String energy;
  public final String temperature;
  public final String beta;

  Units(double boltzmann, String energy, String temperature, String beta) {
    this.boltzmann = boltzmann;
    this.energy = energy;
    this.temperature = temperature;
    this.beta = beta;
  }

  /** Returns β for a temperature. */
  public double betaAt(double temperature) {
    return 1 / (boltzmann * temperature);
  }

  /** Returns the temperature for a β, to 15 digits so that 300 K comes back as 300. */
  public double temperatureAt(double beta) {
    double exact = 1 / (boltzmann * beta);
    return this == MOLECULAR && Double.isFinite(exact)
        ? new BigDecimal(exact).round(new MathContext(15)).doubleValue()
        : exact;
  }
}
