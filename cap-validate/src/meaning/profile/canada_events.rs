//! The CAP-CP event codes, as cB-Sigma/cap lists them.

/// The event codes of versions 0.4 and 1.0, with the list's own misspellings.
const EVENTS: &str = "911Service accident admin aircraftCras airportClose airQuality airspaceClos amber ambulance \
    animalDang animalDiseas animalFeed animalHealth arcticOut avalanche aviation biological blizzard \
    bloodSupply blowingSnow bridgeClose cable chemical civil civilEmerg civilEvent cold coldWave crime \
    damBreach damOverflow dangerPerson diesel drinkingWate dustStorm earthquake electric emergFacil \
    emergSupport explosive facility fallObject fire flashFlood flashFreeze flood fog foodSupply \
    forestFire freezeDrzl freezeRain freezngSpray frost galeWind gasoline geophyiscal geophysical hazmat \
    health heat heatHumidity heatingOil heatWave highWater homeCrime hospital hurricane hurricFrcWnd ice \
    iceberg icePressure industCrime industryFire infectious internet lahar landslide lavaFlow \
    magnetStorm marine marineSecure meteor missingPer missingVPer naturalGas nautical notam other \
    overflood plant plantInfect product publicServic pyroclasFlow pyroclaSurge radiological railway \
    rainfall rdCondition reminder rescue retailCrime road roadClose roadDelay roadUsage rpdCloseLead \
    satellite schoolBus schoolClose schoolLock sewer silver snowfall snowSquall spclIce spclMarine \
    squall storm stormFrcWnd stormSurge strongWind telephone temperature terrorism testMessage \
    thunderstorm tornado traffic train transit tropStorm tsunami urbanFire utility vehicleCrime \
    volcanicAsh volcano volunteer waste water waterspout weather wildFire wind windchill winterStorm";

pub(super) fn is_known(code: &str) -> bool {
    EVENTS.split(' ').any(|known| known.eq_ignore_ascii_case(code))
}
