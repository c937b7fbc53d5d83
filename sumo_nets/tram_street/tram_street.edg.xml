<edges>
    <!-- Each road has a pavement and a lane. From west to east, a tram track lies in the middle. -->
    <edge id="north_in" from="north" to="centre" numLanes="2" speed="13.89">
        <lane index="0" allow="pedestrian" width="2"/>
        <lane index="1" disallow="pedestrian tram"/>
    </edge>
    <edge id="north_out" from="centre" to="north" numLanes="2" speed="13.89">
        <lane index="0" allow="pedestrian" width="2"/>
        <lane index="1" disallow="pedestrian tram"/>
    </edge>
    <edge id="east_in" from="east" to="centre" numLanes="3" speed="13.89">
        <lane index="0" allow="pedestrian" width="2"/>
        <lane index="1" disallow="pedestrian tram"/>
        <lane index="2" allow="tram"/>
    </edge>
    <edge id="east_out" from="centre" to="east" numLanes="3" speed="13.89">
        <lane index="0" allow="pedestrian" width="2"/>
        <lane index="1" disallow="pedestrian tram"/>
        <lane index="2" allow="tram"/>
    </edge>
    <edge id="south_in" from="south" to="centre" numLanes="2" speed="13.89">
        <lane index="0" allow="pedestrian" width="2"/>
        <lane index="1" disallow="pedestrian tram"/>
    </edge>
    <edge id="south_out" from="centre" to="south" numLanes="2" speed="13.89">
        <lane index="0" allow="pedestrian" width="2"/>
        <lane index="1" disallow="pedestrian tram"/>
    </edge>
    <edge id="west_in" from="west" to="centre" numLanes="3" speed="13.89">
        <lane index="0" allow="pedestrian" width="2"/>
        <lane index="1" disallow="pedestrian tram"/>
        <lane index="2" allow="tram"/>
    </edge>
    <edge id="west_out" from="centre" to="west" numLanes="3" speed="13.89">
        <lane index="0" allow="pedestrian" width="2"/>
        <lane index="1" disallow="pedestrian tram"/>
        <lane index="2" allow="tram"/>
    </edge>
</edges>
