import { wgsl } from '../../../template.js';

export const dischargeWgsl = (newtonSteps: number): string => wgsl`
    let own = readParcel(inner, normal);
    var water = readParcel(given, vec2f(1.0, 0.0));
    let q = densityOf(water) * water.across;
    water.along = 0.0;
    if (q <= 0.0) { water = own; }
    let weight = water.sound * water.sound / densityOf(water);
    let twice = 2.0 * powerOfRatio(own.sound * own.sound / densityOf(own) / weight, 0.25);
    let carried = invariantOf(own);
    let critical = powerOfRatio(abs(q) * weight, 1.0 / 3.0);
    if (q <= 0.0 && carried <= 3.0 * critical) {
      if (own.across < own.sound && carried > 0.0) { return writeParcel(choke(own), normal); }
      return inner;
    }
    var sound = max(carried, 0.0) / twice + critical;
    for (var k = 0; k < ${newtonSteps}; k++) {
      sound -= ((twice * sound - carried) * sound * sound - q * weight) / (sound * (3.0 * twice * sound - 2.0 * carried));
    }
    water = expandTo(water, max(sound, critical));
    water.across = -q / densityOf(water);
    return writeParcel(water, normal);
`;
