package isst.external;

import isst.input.InputException;
import isst.input.Text;
import isst.molecule.Cell;
import isst.molecule.Topology;
import java.io.StringReader;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.Optional;
import java.util.regex.Pattern;
import javax.xml.stream.XMLInputFactory;
import javax.xml.stream.XMLStreamConstants;
import javax.xml.stream.XMLStreamException;
import javax.xml.stream.XMLStreamReader;

/** Reads the output of OpenMM's XmlSerializer. An instance reads only one file. */
final class SystemXmlReader {
  /**
   * OpenMM's code for CutoffPeriodic. Nonbonded methods with this code or a higher one are
   * periodic.
   */
  private static final int CUTOFF_PERIODIC = 2;

  /** OpenMM's code for LJPME, which shifts the Lennard-Jones energy to zero at the cut-off. */
  private static final int LJPME = 5;

  /** Words in a custom force's formula which suggest that it handles the cut-off itself. */
  private static final Pattern HANDLES_CUTOFF = Pattern.compile("(?i)cut|shift|\\br_?c\\b|step\\(");

  private final String file;
  private final List<Double> masses = new ArrayList<>();
  private final List<Topology.Bond> bonds = new ArrayList<>();
  private final List<Topology.Constraint> constraints = new ArrayList<>();
  private final double[] box = new double[9];
  private boolean periodic;

  /** The types of the forces whose energy is discontinuous at the cut-off. */
  private final List<String> truncated = new ArrayList<>();

  private boolean charged;
  private String force = "";

  SystemXmlReader(String file) {
    this.file = file;
  }

  SystemXml read(String text) {
    XMLInputFactory factory = XMLInputFactory.newDefaultFactory();
    factory.setProperty(XMLInputFactory.SUPPORT_DTD, false);
    String body = text.stripLeading();
    try {
      XMLStreamReader xml = factory.createXMLStreamReader(new StringReader(body));
      // The root may have any name.
      xml.nextTag();
      if (!"System".equals(xml.getAttributeValue(null, "type"))) {
        throw error(
            xml,
            "expected a System, as openmm.XmlSerializer.serialize(system) writes it, but found "
                + Text.quote(xml.getLocalName()));
      }
      for (Deque<String> open = new ArrayDeque<>(List.of("")); !open.isEmpty(); ) {
        if (xml.next() == XMLStreamConstants.START_ELEMENT) {
          open.push(open.peek() + "/" + xml.getLocalName());
          element(xml, open.element());
        } else if (xml.isEndElement()) {
          open.pop();
        }
      }
    } catch (XMLStreamException e) {
      int line = e.getLocation() == null ? 1 : e.getLocation().getLineNumber();
      throw InputException.at(
          file,
          line,
          "this is not XML: " + String.valueOf(e.getMessage()).replaceFirst("(?s).*Message: ", ""));
    }
    return new SystemXml(
        body,
        masses.stream().mapToDouble(mass -> mass).toArray(),
        bonds,
        constraints,
        periodic ? Optional.of(Cell.periodic(box)) : Optional.empty(),
        // Report truncation only for uncharged systems. With charges, the energy fluctuates so much
        // more that the discontinuities are harmless.
        truncated.stream()
            .filter(type -> !charged)
            .map(type -> file + " has a " + type + " with a cut-off, and no switching function")
            .toList());
  }

  private void element(XMLStreamReader xml, String path) {
    switch (path) {
      case "/PeriodicBoxVectors/A", "/PeriodicBoxVectors/B", "/PeriodicBoxVectors/C" -> {
        for (int k = 0; k < 3; k++) {
          box[3 * "ABC".indexOf(xml.getLocalName()) + k] = number(xml, "xyz".substring(k, k + 1));
        }
      }
      case "/Particles/Particle" -> masses.add(number(xml, "mass"));
      case "/Constraints/Constraint" ->
          constraints.add(
              new Topology.Constraint(particle(xml, "p1"), particle(xml, "p2"), number(xml, "d")));
      case "/Forces/Force" -> force(xml);
      case "/Forces/Force/Particles/Particle" ->
          charged |= force.equals("NonbondedForce") && number(xml, "q") != 0;
      case "/Forces/Force/Bonds/Bond" -> {
        if (force.equals("HarmonicBondForce")) {
          bonds.add(
              new Topology.Bond(
                  particle(xml, "p1"),
                  particle(xml, "p2"),
                  number(xml, "d"),
                  number(xml, "k"),
                  true));
        }
      }
      default -> {}
    }
  }

  private void force(XMLStreamReader xml) {
    force = String.valueOf(xml.getAttributeValue(null, "type"));
    if (force.endsWith("Barostat")) {
      throw error(
          xml,
          "isst samples at a fixed volume. Equilibrate the volume first, and serialise the System without its "
              + force);
    } else if (force.equals("DrudeForce")) {
      throw error(xml, "Drude particles need a thermostat of their own, which isst does not have");
    }
    if (isTruncated(xml)) {
      truncated.add(force);
    }
    // AMOEBA and HIPPO forces number their methods differently: any but 0 is periodic.
    boolean ownNumbers = force.startsWith("Amoeba") || force.startsWith("Hippo");
    periodic |=
        "1".equals(xml.getAttributeValue(null, "usesPeriodic"))
            || (xml.getAttributeValue(null, "method") != null
                && number(xml, "method") >= (ownNumbers ? 1 : CUTOFF_PERIODIC));
  }

  private boolean isTruncated(XMLStreamReader xml) {
    boolean plain =
        switch (force) {
          case "NonbondedForce" -> number(xml, "method") != LJPME;
          case "CustomNonbondedForce" ->
              !HANDLES_CUTOFF.matcher(String.valueOf(xml.getAttributeValue(null, "energy"))).find();
          default -> false;
        };
    return plain
        && number(xml, "method") != 0
        && !"1".equals(xml.getAttributeValue(null, "useSwitchingFunction"));
  }

  private int particle(XMLStreamReader xml, String attribute) {
    double index = number(xml, attribute);
    if (index < 0 || index >= masses.size() || index % 1 != 0) {
      throw error(xml, "there is no particle " + Text.round(index, 9));
    }
    return (int) index;
  }

  private double number(XMLStreamReader xml, String attribute) {
    String value = String.valueOf(xml.getAttributeValue(null, attribute)).strip();
    if (!value.matches("[-+]?(\\d+\\.?\\d*|\\.\\d+)([eE][-+]?\\d{1,2})?")) {
      throw error(xml, "expected a number for " + attribute + ", but found " + Text.quote(value));
    }
    return Double.parseDouble(value);
  }

  private InputException error(XMLStreamReader xml, String reason) {
    return InputException.at(file, xml.getLocation().getLineNumber(), reason);
  }
}
