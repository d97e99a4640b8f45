/**
 * Models written as Java classes. {@link isst.model.custom.Potential}, {@link
 * isst.model.custom.LanePotential} and {@link isst.model.custom.Parameters} are what such a class
 * sees, and stay compatible between versions.
 */
@NullMarked
package isst.model.custom;

import org.jspecify.annotations.NullMarked;
