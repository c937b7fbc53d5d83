<edges>
    <edge id="west_in" from="west" to="centre" numLanes="1" speed="18"/>
    <edge id="east_out" from="centre" to="east" numLanes="1" speed="18"/>
    <edge id="south_in" from="south" to="centre" numLanes="1" speed="18"/>
    <edge id="north_out" from="centre" to="north" numLanes="1" speed="18"/>
</edges>
