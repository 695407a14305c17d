<result>
<s:type ent="prat"/> ### 14: error.unknown-entity.: workshop has no entity "prat" .did you mean "part"
<s:val attr="after_a_fault_nothing_more_is_said"/>
</result><result>
<s:type ent="label"/> ### label is a type, not an entity
</result><result><s:type ent="part"/>
<s:val attr="nam"/> ### 14: error.unknown-attribute.: part has no attribute "nam" .did you mean "name"
</result><result><s:type ent="part"/>
<s:fwd attr="suplier"/> ### did you mean "supplier"
</result><result>
<s:val attr="quantty"/> ### no entity of workshop has an attribute "quantty" .did you mean "quantity"
</result><result><s:type ent="assembly"/>
<s:val attr="steps"/> ### a complex instance could have made_part.steps
</result><result><s:type ent="bought_part+made_part"/>
<s:val attr="mass"/> ### error.ambiguous-attribute.: .*say which: bought_part.mass or made_part.mass
</result>
---
<result>
<s:fwd ent="part" attr="name"/> ### error.attribute-kind.: part.name holds no instances .label. .read it with val
<s:inv ent="part" attr="name"/> ### holds no instances
<s:val ent="usage" attr="child"/> ### usage.child holds instances .part. .follow it with fwd
<s:fwd ent="usage" attr="child" target="prat"/> ### no entity "prat"
<s:fwd ent="usage" attr="child" aggr="1"/> ### error.bad-aggregate.: usage.child is not an aggregate
<s:fwd ent="usage" attr="child" aggr="*"/> ### warning.bad-aggregate.
<s:val ent="property" attr="value" select="lable"/> ### error.unknown-type.: .*did you mean "label"
<s:val ent="property" attr="value" select="kilograms"/> ### warning.bad-select.: property.value cannot be a kilograms
<s:val ent="property" attr="value" select="label millimetres"/> ### 50: error.bad-select.: label cannot be a millimetres
<s:val ent="part" attr="finish"><eq>paintd</eq></s:val> ### warning.bad-literal.: .*did you mean "painted"
<s:val ent="part" attr="finish"><eq>4</eq></s:val> ### "4" is not a value of part.finish
<s:val ent="usage" attr="quantity"><neq>1.5</neq></s:val> ### warning.bad-literal.
<s:val ent="part" attr="name"><regex>(</regex></s:val> ### error.bad-pattern.
<union/> ### warning.structure.: an empty <union> gives nothing
</result>
---
<query-lib id="lib">
<query-ent name="item"><query-type><s:type ent="part"/></query-type>
  <query-fwd attr="made_of" target="made_part"><s:inv ent="usage" attr="parent"/><s:fwd attr="child"/></query-fwd>
  <query-val attr="code"><s:val attr="id"/></query-val>
  <query-val attr="unused"><s:val attr="di"/></query-val> ### part has no attribute "di"
</query-ent>
<query-ent name="vendor"><query-type><s:type ent="supplier"/></query-type><query-val attr="code"><s:val attr="name"/></query-val></query-ent>
</query-lib>
<result><lib:type ent="itme"/></result> ### the library lib has no entity "itme" .did you mean "item"
<result><lib:val ent="item" attr="cod"/></result> ### item has no attribute "cod" .did you mean "code"
<result><lib:val attr="code"/></result> ### error.ambiguous-attribute.: both item and vendor
<result><lib:fwd ent="item" attr="code"/></result> ### item.code is a query-val
<result><lib:val ent="item" attr="made_of"/></result> ### item.made_of is a query-fwd
<result><lib:fwd ent="item" attr="made_of" target="assembly"/></result> ### has no definition for "assembly"
<result><lib:fwd ent="item" attr="made_of" aggr="1"/></result> ### follows one aggregate, and this one follows 0
<result><lib:type ent="item" exact="yes"/></result> ### warning.ignored.: exact has no effect
---
<query-lib id="lib">
<query-ent name="a"><query-type><lib:type ent="b"/></query-type></query-ent>
<query-ent name="b"><query-type><not><lib:type ent="a"/></not></query-type> ### error.cycle.: lib:a is defined through itself: lib:a -> lib:b -> lib:a
  <query-fwd attr="f"><lib:inv ent="b" attr="f"/></query-fwd> ### lib:b.f -> lib:b.f
</query-ent></query-lib>
<result><lib:type ent="b"/></result>
---
<query-lib id="lib"/>
<query-lib id="lib"/> ### the library "lib" is defined twice
<result/>
