<express><schema name="Item_remark_arm"/></express>
