<additional>
    <busStop id="eastbound" lane="west_in_2" startPos="-35" endPos="-5"/>
    <busStop id="westbound" lane="west_out_2" startPos="5" endPos="35"/>
</additional>
