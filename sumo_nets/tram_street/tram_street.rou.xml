<routes>
    <vType id="cav" length="4.5" tau="0.85" sigma="0" speedDev="0"/>
    <vType id="tram" vClass="tram" sigma="0" speedDev="0"/>

    <!-- Poisson arrivals for one hour, 360 veh/h a lane. The rates are vehicles a second. -->
    <flow id="north_right" type="cav" from="north_in" to="west_out" departLane="1" departSpeed="desired" begin="0" end="3600" period="exp(0.02)"/>
    <flow id="north_through" type="cav" from="north_in" to="south_out" departLane="1" departSpeed="desired" begin="0" end="3600" period="exp(0.06)"/>
    <flow id="north_left" type="cav" from="north_in" to="east_out" departLane="1" departSpeed="desired" begin="0" end="3600" period="exp(0.02)"/>
    <flow id="east_right" type="cav" from="east_in" to="north_out" departLane="1" departSpeed="desired" begin="0" end="3600" period="exp(0.02)"/>
    <flow id="east_through" type="cav" from="east_in" to="west_out" departLane="1" departSpeed="desired" begin="0" end="3600" period="exp(0.06)"/>
    <flow id="east_left" type="cav" from="east_in" to="south_out" departLane="1" departSpeed="desired" begin="0" end="3600" period="exp(0.02)"/>
    <flow id="south_right" type="cav" from="south_in" to="east_out" departLane="1" departSpeed="desired" begin="0" end="3600" period="exp(0.02)"/>
    <flow id="south_through" type="cav" from="south_in" to="north_out" departLane="1" departSpeed="desired" begin="0" end="3600" period="exp(0.06)"/>
    <flow id="south_left" type="cav" from="south_in" to="west_out" departLane="1" departSpeed="desired" begin="0" end="3600" period="exp(0.02)"/>
    <flow id="west_right" type="cav" from="west_in" to="south_out" departLane="1" departSpeed="desired" begin="0" end="3600" period="exp(0.02)"/>
    <flow id="west_through" type="cav" from="west_in" to="east_out" departLane="1" departSpeed="desired" begin="0" end="3600" period="exp(0.06)"/>
    <flow id="west_left" type="cav" from="west_in" to="north_out" departLane="1" departSpeed="desired" begin="0" end="3600" period="exp(0.02)"/>

    <!-- 480 persons/h, who set out 40 m from the junction. -->
    <personFlow id="walk_north_east" departPos="-40" begin="0" end="3600" period="exp(0.016667)">
        <walk from="north_in" to="east_out" arrivalPos="40"/>
    </personFlow>
    <personFlow id="walk_north_south" departPos="-40" begin="0" end="3600" period="exp(0.016667)">
        <walk from="north_in" to="south_out" arrivalPos="40"/>
    </personFlow>
    <personFlow id="walk_east_south" departPos="-40" begin="0" end="3600" period="exp(0.016667)">
        <walk from="east_in" to="south_out" arrivalPos="40"/>
    </personFlow>
    <personFlow id="walk_east_west" departPos="-40" begin="0" end="3600" period="exp(0.016667)">
        <walk from="east_in" to="west_out" arrivalPos="40"/>
    </personFlow>
    <personFlow id="walk_south_west" departPos="-40" begin="0" end="3600" period="exp(0.016667)">
        <walk from="south_in" to="west_out" arrivalPos="40"/>
    </personFlow>
    <personFlow id="walk_south_north" departPos="-40" begin="0" end="3600" period="exp(0.016667)">
        <walk from="south_in" to="north_out" arrivalPos="40"/>
    </personFlow>
    <personFlow id="walk_west_north" departPos="-40" begin="0" end="3600" period="exp(0.016667)">
        <walk from="west_in" to="north_out" arrivalPos="40"/>
    </personFlow>
    <personFlow id="walk_west_east" departPos="-40" begin="0" end="3600" period="exp(0.016667)">
        <walk from="west_in" to="east_out" arrivalPos="40"/>
    </personFlow>

    <!-- A tram each way every five minutes. One stops before the junction, and one after it. -->
    <flow id="tram_eastbound" type="tram" from="west_in" to="east_out" departLane="2" departSpeed="desired" begin="0" end="3600" period="300">
        <stop busStop="eastbound" duration="20"/>
    </flow>
    <flow id="tram_westbound" type="tram" from="east_in" to="west_out" departLane="2" departSpeed="desired" begin="20" end="3600" period="300">
        <stop busStop="westbound" duration="20"/>
    </flow>
</routes>
