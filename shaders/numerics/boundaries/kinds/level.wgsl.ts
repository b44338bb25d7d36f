import { wgsl } from '../../../template.js';

export const levelWgsl: string = wgsl`
    let water = readParcel(inner, normal);
    var sea = readParcel(given, normal);
    let ratio = 1.0 + (densityOf(sea) - densityOf(water)) / densityOf(water);
    let met = meetPressure(water, water.pressure * ratio * ratio);
    if (met.across >= 0.0) { return writeParcel(met, normal); }
    sea.across = max(met.across, -sea.sound);
    return writeParcel(sea, normal);
`;
